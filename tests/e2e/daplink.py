"""What a micro:bit's drive makes of a dropped file, by the rules in DAPLink's source."""
import struct
from dataclasses import dataclass

RAM = 0x20000000
PAGE = 1024  # of flash, as DAPLink writes it
SECTOR, BUFFER, LONGEST_RECORD, DECIDING_BYTES = 512, 256, 32, 48
DATA, START_BY_SEGMENT, LINEAR_ADDRESS, START = 0, 3, 4, 5
# An image with one of these at byte 36 is taken for an update of DAPLink itself.
INTERFACE_CHIPS = {0x97969901, 0x9796990B, 0x6E052820}


@dataclass
class Target:
    flash: int
    ram: int
    refuses_cortex_m0: bool


TARGETS = {"microbit": Target(256 << 10, 16 << 10, False),
           "microbit-v2": Target(512 << 10, 128 << 10, True)}


class Refusal(Exception):
    pass


def insist(condition, reason):
    if not condition:
        raise Refusal(reason)


def decode_hex(text):
    """As the oldest DAPLink would: it knows no segments, and addresses may only rise."""
    insist(text[:1] == b":" and text[8:9] in b"02345", "it does not start as a hex file")
    image, base = bytearray(), 0
    *records, last = (bytes.fromhex(line[1:].decode()) for line in text.split())
    insist(last == b"\0\0\0\1\xff", "it does not end with the end record")
    for record in records:
        size, address, kind = struct.unpack_from(">BHB", record)
        insist(sum(record) % 256 == 0 and len(record) == size + 5, "a record is damaged")
        insist(size <= LONGEST_RECORD, "a record overruns the parser's line")
        # The data of the records that end in one sector must fit one buffer.
        insist((SECTOR // (2 * len(record) + 1) + 1) * size <= BUFFER, "a sector holds too much")
        insist(kind in (DATA, LINEAR_ADDRESS, START, START_BY_SEGMENT), f"a record of type {kind}")
        if kind == LINEAR_ADDRESS:
            base = int.from_bytes(record[4:6], "big") << 16
        elif kind == DATA:
            gap = base + address - len(image)
            insist(gap == 0 or image and gap > 0, "the addresses do not rise from 0")
            insist(gap == 0 or address % PAGE == 0, "a jump lands inside a page")
            image += b"\xff" * gap + record[4:-1]
    return bytes(image)


def drop(board, name, contents):
    """Returns what is written to flash, or raises Refusal."""
    target = TARGETS[board]
    insist(name.endswith((".hex", ".bin")), "the extension is unknown")
    image = decode_hex(contents) if name.endswith(".hex") else contents
    insist(DECIDING_BYTES <= len(image) <= target.flash, "it is too short or too long")
    stack, *handlers = struct.unpack_from("<4I", image)
    insist(RAM <= stack <= RAM + target.ram, "the stack is not in RAM")
    insist(all(handler <= target.flash for handler in handlers), "a handler is not in flash")
    insist(struct.unpack_from("<I", image, 36)[0] not in INTERFACE_CHIPS, "it looks like DAPLink")
    insist(any(image[16:28]) or not target.refuses_cortex_m0, "it is for a v1: error 529")
    return image
