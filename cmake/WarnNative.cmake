message(WARNING "This package runs only on processors like this one; build with the preset `package` for any.")
