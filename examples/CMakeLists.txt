orthant_add_examples(example ${PROJECT_SOURCE_DIR})
