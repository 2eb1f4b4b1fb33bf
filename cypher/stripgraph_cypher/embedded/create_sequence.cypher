CREATE SEQUENCE <name> START <start> INCREMENT <step> MINVALUE <low> MAXVALUE <high> <cycle>
