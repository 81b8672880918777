; Single spaces do not separate columns.
STAR! *
TWO STARS!  **
