/** The segregated Treadmill and its pages (Lim, Pardyak and Bershad). */
@NullMarked
package org.gcverify.impl.treadmill;

import org.jspecify.annotations.NullMarked;
