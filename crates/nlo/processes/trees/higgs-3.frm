#-
#include amplitudes.h
#include compact.h
#call write(higgs,3)
.end
