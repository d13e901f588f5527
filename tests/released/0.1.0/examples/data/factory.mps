* How many doors and windows to make, with the hours that three plants have.
NAME          FACTORY
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  METAL
 L  WOOD
 L  ASSEMBLY
COLUMNS
    DOORS     PROFIT               3   METAL                1
    DOORS     ASSEMBLY             3
    WINDOWS   PROFIT               5   WOOD                 2
    WINDOWS   ASSEMBLY             2
RHS
    HOURS     METAL                4   WOOD                12
    HOURS     ASSEMBLY            18
BOUNDS
 UP LIMITS    DOORS              7.5
ENDATA
