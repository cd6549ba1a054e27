"""Seeded random use of the page in two tabs, against a model of what they must hold and show."""
import itertools
import re
from dataclasses import dataclass

from harness import ROOT, eventually
from tab import CTRL
from test_links import link_to

STEPS = 70
NAMES = ["a.3c", "b.3c", "greet.3c"]
EXAMPLES = ["greet.3c", "blink.3c"]


@dataclass(eq=False)
class Program:
    name: str
    text: str
    input: str = ""
    age: int = 0  # none for an example


class Model:
    def __init__(self, tabs, chance, write):
        self.tabs, self.chance, self.write = tabs, chance, write
        self.numbers = itertools.count(1)
        self.examples = {name: Program(name, (ROOT / "programs" / name).read_text())
                         for name in EXAMPLES}
        self.own, self.bin, self.open = [], [], {}
        self.deleted = {tab: [] for tab in tabs}
        for self.tab in tabs:
            self.open_an_example()

    @property
    def program(self):
        return self.open[self.tab]

    def fresh_text(self):
        return f":text {next(self.numbers)}.q"

    def label(self, program):
        older = [other for other in self.own
                 if other.name == program.name and other.age < program.age]
        return f"{program.name} ({len(older) + 1})" if older else program.name

    def admit(self, program, is_named_by_page=True):
        """The page may choose any name that is free, but keeps the one that it came with if so."""
        taken = [other.name for other in self.own]
        eventually(lambda: len(self.tab.own()) > len(taken))
        if is_named_by_page and program.name in taken:
            program.name = self.tab.value("File name")
            assert program.name not in taken
        program.age = program.age or next(self.numbers)
        self.own = sorted([*self.own, program], key=lambda other: -other.age)
        self.open[self.tab] = program

    def change(self, **fields):
        """Once the page has been given the change."""
        program = self.program
        if not program.age and "input" not in fields:
            return self.admit(Program(**{**vars(program), **fields}), "name" not in fields)
        if program.age and program not in self.own:
            self.bin = [Program(item.name, item.text, item.input) if item is program else item
                        for item in self.bin]
            self.admit(program, False)
        vars(program).update(fields)

    # What a user does.

    def open_an_example(self):
        self.open[self.tab] = self.examples[name := self.chance.choice(EXAMPLES)]
        self.tab.click(name, index=-1)

    def open_another(self):
        if self.own:
            self.open[self.tab] = self.chance.choice(self.own)
            self.tab.click(self.label(self.program))

    def type_more(self):
        self.tab.focus("Program")
        self.tab.press("End", modifiers=CTRL)
        self.tab.type(more := f" {next(self.numbers)}")
        self.change(text=self.program.text + more)

    def type_over_it_all(self):
        if self.program.age:
            self.bin.append(Program(self.program.name, self.program.text, self.program.input))
        self.tab.focus("Program")
        self.tab.press("a", modifiers=CTRL)
        self.tab.type(text := self.fresh_text())
        self.change(text=text)

    def give_input(self):
        self.tab.on("Input", "this.focus(); this.select()")
        self.tab.type(text := str(next(self.numbers)))
        self.change(input=text)

    def rename(self):
        name = self.chance.choice([name for name in NAMES if name != self.program.name])
        self.tab.on("File name", "this.focus(); this.select()")
        self.tab.type(name)
        self.change(name=name)

    def tick_a_box(self):
        if self.program.text.startswith("#!"):
            self.tab.open_options()
            self.tab.click("LED and pins")
            line, _, rest = self.program.text.partition("\n")
            line = line.replace(" --pins", "") if "--pins" in line else f"{line} --pins"
            self.change(text=f"{line}\n{rest}")

    def drop_a_file(self):
        program = Program(self.chance.choice(NAMES), self.fresh_text())
        self.tab.drop(self.write(program.name, program.text))
        self.admit(program)

    def follow_a_link(self):
        program = Program(self.chance.choice(NAMES), self.fresh_text(), "linked")
        self.tab.call("Page.navigate", url=link_to({**vars(program), "lang": "3c"}))
        self.admit(program)

    def delete(self):
        if not self.own:
            return
        program = self.chance.choice(self.own)
        self.deleted[self.tab].append(program)
        self.tab.click(f"Delete {self.label(program)}", times=self.chance.randint(1, 3))
        self.own.remove(program)
        self.bin.append(program)
        if program is self.program:
            self.fall_back()

    def fall_back(self):
        if self.own:
            self.open[self.tab] = self.own[0]
        else:
            self.open_an_example()

    def bring_back(self, program):
        self.bin.remove(program)
        self.deleted = {tab: self.undoable(tab) for tab in self.tabs}
        same = [other for other in self.own if (other.name, other.text, other.input) ==
                (program.name, program.text, program.input)]
        if same:
            self.open[self.tab], = same
        else:
            self.admit(program)

    def undoable(self, tab):
        return [program for program in self.deleted[tab] if program in self.bin]

    def undo(self):
        if self.tab.named("Undo"):
            self.tab.click("Undo", times=self.chance.randint(1, 2))
            self.bring_back(self.undoable(self.tab)[-1])

    def restore(self):
        deleted = [program for program in self.bin if program.age]
        if deleted:
            program = self.chance.choice(deleted)
            texts = [text for name, text in self.tab.binned() if name == program.name]
            self.tab.open_bin()
            self.tab.click(f"Restore {program.name}", index=texts.index(program.text))
            self.bring_back(program)

    def reload(self):
        self.tab.reload()
        if self.program.age and self.program not in self.own:
            self.fall_back()

    ACTIONS = [open_an_example, open_another, type_more, type_over_it_all, give_input, rename,
               tick_a_box, drop_a_file, follow_a_link, delete, delete, undo, undo, restore, reload]

    # What must then be so.

    def shown(self, tab):
        return tab.own(), tab.source(), *tab.evaluate("""[...['name', 'input'].map((id) =>
            document.getElementById(id).value), document.getElementById('pins').checked]""")

    def check(self, tab):
        program = self.open[tab]
        expected = ([self.label(other) for other in self.own], program.text, program.name,
                    program.input, "--pins" in program.text)
        tab.settles_at(lambda: self.shown(tab), expected)
        is_orphan = bool(program.age) and program not in self.own
        tab.settles_at(lambda: "deleted in another tab" in tab.notices(), is_orphan)
        for name in re.findall(r"(\S+)(?: \(\d+\))? was moved to the bin", tab.notices()):
            assert name in [program.name for program in self.undoable(tab)]

    def check_the_bin(self):
        assert set(self.tab.binned()) == {(program.name, program.text) for program in self.bin}


def test_no_text_is_lost_and_what_is_shown_is_true(open_page, chance, write):
    model = Model([open_page(), open_page()], chance, write)
    for _ in range(STEPS):
        model.tab = chance.choice([model.tab, *model.tabs])
        action = chance.choice(Model.ACTIONS)
        print(model.tabs.index(model.tab), action.__name__)  # shown if the test fails
        action(model)
        for tab in model.tabs:
            model.check(tab)
        if chance.random() < 0.2:
            model.check_the_bin()

    model.reload()
    model.check_the_bin()
    for program in model.own:
        model.tab.click(model.label(program))
        assert model.tab.source() == program.text
