MATCH (tail:<tail>)-[row:<table>]->(head:<head>)
WHERE <condition>
RETURN <columns>
