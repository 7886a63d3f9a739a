/** The terms of a run of certify, which its report states: level, shard and inputs. */
@NullMarked
package org.gcverify.cli.plan;

import org.jspecify.annotations.NullMarked;
