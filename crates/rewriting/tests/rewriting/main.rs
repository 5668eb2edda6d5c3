mod coverage;
mod fixture;
mod properties;
mod trees;
