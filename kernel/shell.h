#pragma once

/* Gives a prompt and obeys one line, or serves the link if the host calls instead. */
void shell_prompt(void);
