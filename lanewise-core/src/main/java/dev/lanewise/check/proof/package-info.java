/**
 * Proofs, for one dispatch, that make probes and shadow memory needless. One workgroup that stands for all is interpreted
 * abstractly: an integer is known in each lane up to multiples of the workgroup's id, or it is unknown; a branch that is
 * not decided is taken both ways; and a loop whose counter decides no address is widened. A variable is race-free if no two
 * lanes can touch one of its cells between barriers, nor two workgroups at all; and initialised if every read follows a
 * write on every path. What is not proven within a budget is checked as it runs, so a proof never changes a finding.
 * It assumes that barriers are reached by whole workgroups, which another check reports if they are not.
 */
package dev.lanewise.check.proof;
