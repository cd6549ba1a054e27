"""Images of sticks, and a PC whose USB sockets they can be moved between."""
import itertools
import shutil
import subprocess

from harness import BUILD, eventually

OVMF = ["-bios", "/usr/share/ovmf/OVMF.fd"]
MIB = 1 << 20


class Stick:
    """A copy of what `make stick` makes, or else a bare FAT volume with the application on it."""

    def __init__(self, path, bare_kib=None):
        self.path = path
        self.volume = path if bare_kib else f"{path}@@1M"
        if not bare_kib:
            shutil.copy(BUILD / "uefi" / "tapedeck.img", path)
            return
        subprocess.run(["/usr/sbin/mkfs.fat", "-C", path, str(bare_kib)], check=True,
                       capture_output=True)
        self.mtool("mmd", "::EFI", "::EFI/BOOT", "::programs")
        self.mtool("mcopy", BUILD / "uefi" / "BOOTX64.EFI", "::EFI/BOOT/")

    def mtool(self, name, *arguments, stdin=None):
        return subprocess.run([name, "-i", self.volume, *arguments], input=stdin, check=True,
                              capture_output=True).stdout

    def drop(self, name, text):
        self.mtool("mcopy", "-o", "-", f"::programs/{name}", stdin=text.encode())

    def read(self, name):
        return self.mtool("mtype", f"::programs/{name}").decode()

    def plugged(self, options="", device_options=""):
        return ["-drive", f"if=none,id=stick,format=raw,file={self.path}{options}",
                "-device", "qemu-xhci",
                "-device", f"usb-storage,id=port1,drive=stick,port=1,bootindex=0{device_options}"]


def boot_pc(boot, *more, **options):
    return boot("pc", "-m", 256, *more, image=False, emulator="qemu-system-x86_64", **options)


class Sockets:
    """Boots from the stick in socket 1. Each move returns once the firmware has noticed it."""

    def __init__(self, boot, stick, *more, device_options=""):
        self.log = stick.path.with_suffix(".log")
        self.nodes = (f"node{number}" for number in itertools.count())
        self.board = boot_pc(boot, "-M", "q35", *OVMF, *stick.plugged("", device_options), *more,
                             "-trace", "usb_xhci_slot_disable", "-trace", "usb_xhci_slot_configure",
                             "-D", self.log)

    def until_logged(self, event, command, **arguments):
        before = self.log.read_text().count(event)
        self.board.qmp(command, **arguments)
        eventually(lambda: self.log.read_text().count(event) > before)

    def pull(self, port):
        self.until_logged("slot_disable", "device_del", id=f"port{port}")

    def plug(self, stick, port):
        node = next(self.nodes)
        self.board.qmp("blockdev-add", driver="file", filename=str(stick.path), locking="off",
                       **{"node-name": node})
        self.until_logged("slot_configure", "device_add", driver="usb-storage", id=f"port{port}",
                          drive=node, port=str(port))
