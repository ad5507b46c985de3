10 CALL disable stop
20 a=1/0
30 CALL put line (error message); clear error; errorstop ("not cleared")
40 DISP "on"
50 END
