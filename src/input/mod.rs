//! Reading what people write: text in any encoding, numbers with units, and tables.
