"""The environment in which sage_doctests.py runs Sage's doctests. It saves what examples gave.

DOCTEST_DEFAULT sets the option `default`. The examples that fail, and those on the lines in
DOCTEST_LINES, are pickled into the working folder, each as a Shown in a file named by its line.
"""

import ast
import builtins
import os
import pickle
from pathlib import Path

from doctest_meanings import METHODS, Shown
from sage.doctest.forker import SageDocTestRunner
from sage.repl.ipython_kernel.all_jupyter import *  # noqa: F403

import sage_ssg as _plugin


def _install(folder=Path.cwd(), lines=os.environ["DOCTEST_LINES"].split()):  # noqa: B008
    def save(test, example):
        line = test.lineno + example.lineno + 1
        try:
            (folder / f"{line}.shown").write_bytes(pickle.dumps(shown(example, test.globs)))
        except Exception as error:  # then nothing can excuse the example
            (folder / f"{line}.unsaved").write_text(repr(error))

    def shown(example, names):
        def value_of(node):
            return eval(compile(ast.Expression(node), "<example>", "eval"), names)

        tree = ast.parse(example.source)
        nodes, last = list(ast.walk(tree)), tree.body[-1]
        # Only a bare expression sets `_`, which otherwise holds the value of an earlier example.
        is_shown = isinstance(last, ast.Expr) and not ast.unparse(last).startswith("print(")
        value = builtins._ if is_shown else None
        asked = [n for n in nodes if isinstance(n, ast.Attribute) and n.attr in METHODS]
        if not asked:
            return Shown(value)
        calls = [n for n in nodes if isinstance(n, ast.Call) and n.func is asked[0]]
        arguments = [value_of(a) for call in calls for a in call.args]
        return Shown(value, asked[0].attr, value_of(asked[0].value), arguments)

    def saving(report, always):
        def method(self, out, test, example, *rest, **keywords):
            if always or str(test.lineno + example.lineno + 1) in lines:
                save(test, example)
            return report(self, out, test, example, *rest, **keywords)

        return method

    SageDocTestRunner.report_failure = saving(SageDocTestRunner.report_failure, True)
    SageDocTestRunner.report_success = saving(SageDocTestRunner.report_success, False)


_install()
_plugin.set_options(default=os.environ["DOCTEST_DEFAULT"] == "True")
