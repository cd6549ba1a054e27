# Settings for both the Makefile and image.mk.
BUILD ?= build

# Some shells leave the ~ in PREFIX=~/.local as it is, and the recipes quote their paths.
tilde_of = $(firstword $(subst /, ,$(1)))
home_of = $(or $(if $(filter ~,$(1)),$(HOME),$(wildcard $(1))),$(error $(2): $(1) is nobody's home))
define expand_tilde
ifneq ($$(filter ~%,$$(firstword $$($(1)))),)
tilde := $$(call tilde_of,$$($(1)))
export override $(1) := $$(subst <start>$$(tilde),$$(call home_of,$$(tilde),$(1)),<start>$$($(1)))
endif
endef
PATH_VARIABLES := BENCH BUILD DESTDIR DRIVE FONT MOUNTS OUT PORT PREFIX PROGRAMS SOLO
$(foreach name,$(PATH_VARIABLES),$(eval $(call expand_tilde,$(name))))

ALL_LANGS := 8track 3c stape tapes 8lang
ALL_PARTS := debugger link ymodem help flash pins editor
BOARDS := $(sort $(patsubst boards/%/board.mk,%,$(wildcard boards/*/board.mk)))
# Debian's own, since the one on PATH may not see Debian's modules.
PYTHON := /usr/bin/python3

# Help cards and some messages are formats that are kept in tables; none comes from a user.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Werror -Wno-format-security
# The maps keep the checkout's path out of the products; only the second reaches the assembler.
COMMON_CFLAGS := -std=c11 -I. -g $(WARNINGS) \
	-ffile-prefix-map="$(CURDIR)"=. -fdebug-prefix-map="$(CURDIR)"=.
# The compiler would take a path through a symbolic link from here, which the maps would miss.
export PWD := $(CURDIR)
HEADERS := $(wildcard interp/*.h interp/*/*.h kernel/*.h kernel/*/*.h kernel/*/*/*.h \
	boards/*.h boards/*/*.h tools/*/*.h)

# Each takes a list of languages.
interp_sources = $(sort $(wildcard interp/*.c $(1:%=interp/%/*.c)))
# The same, but where LANGUAGE/without/ has a stand-in for a file, that takes its place.
stand_ins = $(wildcard $(1:%=interp/%/without/*.c))
small_interp_sources = $(call stand_ins,$(1)) \
	$(filter-out $(subst /without/,/,$(call stand_ins,$(1))),$(call interp_sources,$(1)))
language_flag = '-DLANGUAGES=$(foreach name,$(1),LANGUAGE($(name)))'

# Each takes a list of parts. A part that is left out has a stand-in, which says that it is missing.
part_folders = $(patsubst kernel/flash,kernel/store/flash,$(1:%=kernel/%))
kernel_sources = $(sort $(wildcard $(addsuffix /*.c,kernel kernel/console kernel/store \
	$(call part_folders,$(1)))) $(patsubst %,kernel/without/%.c,$(filter-out $(1),$(ALL_PARTS))))
FOLDER_STORE := $(sort $(wildcard kernel/store/folder/*.c))
part_flags = $(if $(filter debugger,$(1)),,-DWITH_DEBUGGER=0) \
	$(if $(filter help,$(1)),,-DWITH_HELP=0) $(if $(filter pins,$(1)),,-DWITH_PINS=0) \
	$(if $(filter editor,$(1)),,-DWITH_EDITOR=0) $(if $(1),,-DSMALL_IMAGE=1)

# Prints a short line in place of the command, unless V=1.
say = $(if $(V),,@printf '  %-6s %s\n' $(1) $@ >&2;)

.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

# As an order-only prerequisite, installs a group of packages if it is missing.
setup-%: FORCE
	@tools/make/setup.sh $*

FORCE:
