;;> "a"  TWO!  "=-"
;;> "a"  TWO! COPPY  "=="
;;> "a"  TWO! COPY 2  "==a"
;;> "a"  TWO!  crash
TWO!  ==
