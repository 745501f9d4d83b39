//! Reads text and tables as people and instruments save them.
