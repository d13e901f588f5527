# For Doxygen: a header's opening comment describes the file, and a plain comment in orthant.h the next declaration.
1,/^#/{
  1s|^// |/// @file\n/// @brief |
  1s|^/\* |/** @file\n * @brief |
  s|^//( \|$)|///\1|
}
/^\/\* ----/!s|^/\* |/** |
# Doxygen would take a::b<T> in a comment for a link.
s|(///.*)::(\w+<)|\1\\::\2|
