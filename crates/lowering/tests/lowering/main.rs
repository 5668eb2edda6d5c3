mod classes;
mod expressions;
mod fixture;
mod patterns;
mod printer;
mod program;
mod sizes;
mod validity;
