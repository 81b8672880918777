NEXT!  %N  `PRINA %N+1`
