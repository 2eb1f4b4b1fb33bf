"""A million candidate rows from Neo4j, beside the time that the driver needs to fetch them.

It starts a local Neo4j in a temporary folder, so it needs Java and Maven.
"""

import collections
import random
import tempfile
from pathlib import Path

import neo4j

import stripgraph as sg
from benchmarks.measuring import duration, header, isolated, peak_megabytes, row, timed
from benchmarks.stores import Address, local_neo4j

PEOPLE, PROJECTS, STAFF = 10_000, 2_300, 30  # a project gives 435 rows
TIME_LIMIT = 10
TEAMS = """
    MATCH (a:Person)-[x:WORKS_ON]->(p:Project)<-[y:WORKS_ON]-(b:Person)
    WHERE a.name < b.name AND p.id < $projects
    RETURN a AS lead, p AS project, b AS second, x.hours + y.hours AS weight"""


def run() -> None:
    with tempfile.TemporaryDirectory() as name, local_neo4j(Path(name), "1g") as address:
        _fill(address)
        isolated(_pack, address, PROJECTS // 20)  # warms the server and the compiler's cache
        rows, fetching = isolated(_fetch, address)
        result, seconds, peak = isolated(_pack, address, PROJECTS)
    allowed = 2 * fetching + TIME_LIMIT
    header("rows", "driver", "pack", "of 2 × driver + limit", "memory", "value", "bound", text=0)
    times = duration(fetching), duration(seconds), f"{seconds / allowed:.2f}×"
    row(rows, *times, f"{peak:,.0f} MB", result.value, result.upper_bound)


def _driver(address: Address) -> neo4j.Driver:
    auth = address["username"], address["password"]
    return neo4j.GraphDatabase.driver(
        address["address"], auth=auth, notifications_min_severity="OFF"
    )


def _fill(address: Address) -> None:
    rng = random.Random(0)
    work = [
        [person, project, rng.randint(1, 100)]
        for project in range(PROJECTS)
        for person in rng.sample(range(PEOPLE), STAFF)
    ]
    with _driver(address) as driver:
        for label, count in ("Person", PEOPLE), ("Project", PROJECTS):
            driver.execute_query(f"CREATE CONSTRAINT FOR (n:{label}) REQUIRE n.id IS UNIQUE")
            node = f"(:{label} {{id: i, name: '{label} ' + i}})"
            driver.execute_query(f"UNWIND range(0, {count - 1}) AS i CREATE {node}")
        driver.execute_query(
            "UNWIND $work AS row MATCH (a:Person {id: row[0]}) MATCH (p:Project {id: row[1]}) "
            "CREATE (a)-[:WORKS_ON {hours: row[2]}]->(p)",
            work=work,
        )


def _fetch(address: Address) -> tuple[int, float]:
    """Stream the rows with the driver's defaults, and keep none."""
    with _driver(address) as driver, driver.session() as session:
        counted = enumerate(session.run(TEAMS, projects=PROJECTS), 1)
        last, seconds = timed(lambda: collections.deque(counted, maxlen=1))
    return last[0][0], seconds


def _pack(address: Address, projects: int) -> tuple[sg.Solution, float, float]:
    """Read, solve and store."""
    question = {"cypher": TEAMS, "parameters": {"projects": projects}, "time_limit": TIME_LIMIT}
    with sg.connect(**address) as db:
        result, seconds = timed(lambda: db.pack(f"teams-{projects}", **question))
    return result, seconds, peak_megabytes()


if __name__ == "__main__":
    run()
