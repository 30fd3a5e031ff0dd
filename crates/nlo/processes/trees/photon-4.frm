#-
#include amplitudes.h
#include compact.h
#call write(photon,4)
.end
