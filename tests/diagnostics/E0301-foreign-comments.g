# my rules
// more rules
A!  ==  ; two bars
B!  +N, +M  ~+N,+Mt
