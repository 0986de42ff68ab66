/**
 * Helper invocations, whose writes have no effect and whose atomics give undefined results. Data flow finds the branches
 * that elect a lane and the loops that end by memory or by other lanes; probes then see whether a helper was elected,
 * or goes round alone. It assumes that a loop whose exit depends on {@code HelperInvocation} was written with them in mind.
 */
package dev.lanewise.check.helper;
