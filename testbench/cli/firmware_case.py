"""What the suites on firmware share: running a few lines of C, and reading what they found."""

from harness import Case

from avr import compile_main


def shown(report):
    """What show() was last given."""
    return sum(1 << d - 1 for d in report["on"])


def said(report):
    """What say() was given."""
    return [int(word) for word in report["firmware"]["serial"].split()]


def messages(report, code):
    return " ".join(each["message"] for each in report["diagnostics"] if each["code"] == code)


class FirmwareCase(Case):
    def run_main(self, body, *words, before="", mcu="atmega328p", flags=(), until="0.1s"):
        """The report on firmware that shows a picture, does `body`, and stops."""
        elf = compile_main(f"show(0); {body} stop();", before, *flags, mcu=mcu)
        return self.report(elf, "--until", until, *words)

    def figures(self, body, *words, **options):
        """What such firmware says, with port B left free and nothing amiss."""
        report = self.run_main(body, *words, **{"flags": ["-DBUS_ON_PORT_C"]} | options)
        self.assertEqual(report["diagnostics"], [])
        return said(report)

    def assert_near(self, got, wanted, delta=1, what=""):
        close = len(got) == len(wanted) and all(abs(a - b) <= delta for a, b in zip(got, wanted))
        self.assertTrue(close, f"{what}: {got} is not within {delta} of {wanted}")
