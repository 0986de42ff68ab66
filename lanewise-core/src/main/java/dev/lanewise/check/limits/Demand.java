package dev.lanewise.check.limits;

import dev.lanewise.ir.Origin;

/**
 * How much of something a shader or a command needs.
 *
 * @param subject words that the amount follows, such as "the workgroup has"
 * @param unit words that follow it
 */
record Demand(Limit limit, long amount, Origin origin, String subject, String unit) {}
