//! Coefficients as functions of the kinematics.
