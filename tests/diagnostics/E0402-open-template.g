SHOUT!  ~:@(
