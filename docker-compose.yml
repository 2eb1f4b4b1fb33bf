# Neo4j for stripgraph. Choose a password of 8 characters or more, with no /, first:
#   export NEO4J_PASSWORD=...
#   docker compose up --detach --wait
#   export STRIPGRAPH_DB=bolt://localhost:7687
services:
  # The image's own script refuses a password with a /, and prints it. This check comes first.
  password:
    image: neo4j:5.26.30-community
    network_mode: none
    environment:
      PASSWORD: "${NEO4J_PASSWORD:-}"
    entrypoint:
      - sh
      - -c
      - case "$$PASSWORD" in */*) echo "NEO4J_PASSWORD must not hold a /"; exit 1;; esac
  neo4j:
    image: neo4j:5.26.30-community
    depends_on:
      password:
        condition: service_completed_successfully
    ports:
      - "127.0.0.1:7687:7687" # Bolt
      - "127.0.0.1:7474:7474" # Neo4j Browser
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD to a password of 8 characters or more}"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
      NEO4J_server_memory_heap_max__size: 1g
      NEO4J_server_memory_pagecache_size: 1g
    volumes:
      - neo4j-data:/data
    healthcheck:
      # Needs no password, so none shows in the process list.
      test: ["CMD-SHELL", "wget --quiet --output-document=/dev/null http://localhost:7474"]
      interval: 5s
      timeout: 5s
      retries: 30
      start_period: 20s

volumes:
  neo4j-data:
