TWICE!  *K  `TWICE! *K, *K`
