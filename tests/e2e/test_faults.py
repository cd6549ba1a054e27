"""CPU faults, caused through QEMU's debugger port."""
from harness import SPIN

ARM_PC, X86_PC = 15, 8


def spare_ram(board):
    return 0x2000000 if board.name == "pc" else board.symbol("pool_end") - 16


def start_spinning(board):
    board.paste(*SPIN)
    board.send("run spin.8\r")
    board.until(b"spin.8\r\n")


def check_recovery(board):
    assert board.command("cat spin.8") == SPIN[1] + "\n"
    assert board.command("run hello.3c") == "Hello, world!\n"


def test_a_bad_instruction_is_reported_with_its_address(any_board):
    start_spinning(any_board)
    address = spare_ram(any_board)
    if any_board.name == "pc":
        any_board.tamper({X86_PC: address}, {address: b"\x0f\x0b"})
    else:
        any_board.tamper({ARM_PC: address}, {address: b"\x00\xde"})
    kind = {"pc": "invalid opcode", "microbit": "hard fault"}.get(any_board.name, "usage fault")
    assert any_board.answer().strip() == f"fault: {kind} at 0x{address:08X}"
    check_recovery(any_board)


def test_a_stack_overflow_stops_short_of_the_pool(any_board):
    for _ in range(2):
        start_spinning(any_board)
        address = spare_ram(any_board)
        # Each pushes for ever.
        if any_board.name == "pc":
            any_board.tamper({X86_PC: address}, {address: b"\x50\xeb\xfd"})
        else:
            any_board.tamper({ARM_PC: address}, {address: b"\x01\xb4\xfd\xe7"})
        assert "fault: stack overflow at 0x" in any_board.answer()
        check_recovery(any_board)


def test_a_fault_inside_an_interrupt_handler_is_survived(small_board):
    start_spinning(small_board)
    small_board.tamper({ARM_PC: 0x30000000}, at="cortex_m_tick")
    assert small_board.answer().strip() == "fault: bus fault at 0x30000000"
    check_recovery(small_board)
    small_board.send("debug spin.8\ranimate 10\r")
    small_board.until(b"step 3 ")
