/* Changes one option of some settings at a time, by its name. */
#ifndef OPTIONS_CHANGES_H
#define OPTIONS_CHANGES_H

#include "base/text_pool.h"
#include "settings/settings.h"

/* Whether the option differs from its default. */
bool is_given(const option *o, const settings *s);

/* `name` has no dashes. A flag takes "", "on" or "off". The pool keeps any text. A failure changes
 * nothing. */
bool set_named_option(settings *s, const char *name, const char *value, text_pool *texts,
                      failure *f);

/* Puts it back to its default. False if it had that already, or there is no such option. */
bool forget_option(settings *s, const char *name);

/* Likewise for the option that a failure blames. */
bool forget_blamed_option(settings *s, const failure *f);

/* Forgets options until the rest agree. False if it had to, with the first reason. */
bool make_options_agree(settings *s, failure *f);

/* `names` has spaces between them. */
void copy_options(settings *to, const settings *from, const char *names);

#endif
