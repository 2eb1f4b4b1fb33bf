CREATE REL TABLE <type>(FROM <tail> TO <head><columns>)
