#-
#include amplitudes.h
#include compact.h
#call write(higgs,2)
.end
