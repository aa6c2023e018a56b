//! Prints the source of the table of quasinormal frequencies.

fn main() {
    print!("{}", seobnrv6ehm::leaver::table_source());
}
