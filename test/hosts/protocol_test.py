"""Jupyter's own conformance tests, with a sample for every optional part."""
import unittest

import jupyter_kernel_test


class PlacelabKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "placelab"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('oops')"
    completion_samples = [{"text": "parseFl", "matches": {"parseFloat"}}]
    complete_code_samples = ["1", "const a = [1, 2]"]
    incomplete_code_samples = ["function f() {", "place(design,"]
    code_page_something = "parseInt?"
    code_generate_error = "throw new Error('oops')"
    code_execute_result = [{"code": "6 * 7", "result": "42"}]
    code_display_data = [{"code": "import { display, flows } from 'placelab'; display(flows.default)", "mime": "text/html"}]
    code_history_pattern = "6 *"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "parseInt"
    code_clear_output = "console.clear()"


if __name__ == "__main__":
    unittest.main()
