mod coverage;
mod fixture;
mod narrowing;
mod properties;
mod trees;
