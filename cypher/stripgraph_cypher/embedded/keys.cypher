MATCH (row:<table>)
RETURN DISTINCT row.stripgraph_id >> <shift>
