"""From edges as they were listed to a `Graph`."""
