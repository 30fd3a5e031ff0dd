#-
#include amplitudes.h
#include compact.h
#call write(photon,3)
.end
