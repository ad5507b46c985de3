10 A$="MUNDART":F$="! \  \ & 'LLL 'RRRR 'CCCCC 'E"
20 PRINT USING F$;A$,A$,"",A$
30 PRINT USING "'LL ##.# 'C";A$,2.25,"X"
