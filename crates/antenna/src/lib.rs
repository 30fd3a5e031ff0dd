//! The function lambda and the antenna mappings that it picks.
