#-
#include amplitudes.h
#include compact.h
#call write(photon,2)
.end
