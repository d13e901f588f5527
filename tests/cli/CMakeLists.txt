orthant_add_python_test(cli *_test.py)
