/** One class for each command, and the options that they share. */
@NullMarked
package org.gcverify.cli.commands;

import org.jspecify.annotations.NullMarked;
