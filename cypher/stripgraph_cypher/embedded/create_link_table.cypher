CREATE REL TABLE <table>(<parts>)
