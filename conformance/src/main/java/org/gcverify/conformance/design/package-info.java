/** What is to be verified: a collector, its settings and its properties. */
@NullMarked
package org.gcverify.conformance.design;

import org.jspecify.annotations.NullMarked;
