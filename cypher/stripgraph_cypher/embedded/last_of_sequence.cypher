RETURN currval(<name>)
