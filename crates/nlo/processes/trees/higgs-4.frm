#-
#include amplitudes.h
#include compact.h
#call write(higgs,4)
.end
