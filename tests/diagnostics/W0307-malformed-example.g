;;> TWO! prints ==
TWO!  ==
