buzz!  Buzz
