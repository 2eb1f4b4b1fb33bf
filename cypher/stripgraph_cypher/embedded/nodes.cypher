MATCH (row:<table>)
WHERE <condition>
RETURN <columns>
