package dev.lanewise.check.race;

import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsAcquireMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsAcquireReleaseMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsMakeAvailableMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsReleaseMask;
import static org.lwjgl.util.spvc.Spv.SpvMemorySemanticsSequentiallyConsistentMask;

import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Origin;
import org.jspecify.annotations.Nullable;

/**
 * One access in a program, as the race check needs it.
 *
 * @param width in bytes; 0 for a texel
 * @param coherence of a plain access; for an atomic, its scope
 * @param semantics an atomic's
 * @param returns whether the invocation uses a value from it, and so knows that it is done
 * @param signals whether releases and acquires through it are followed
 * @param loop the loop that may wait for its value to change, if any
 * @param binding of the variable that it goes through, if that is known
 */
record AccessSite(
        Origin origin,
        Form form,
        int width,
        Coherence coherence,
        int semantics,
        boolean returns,
        boolean signals,
        Update update,
        @Nullable Origin loop,
        Fault.@Nullable Binding binding) {
    /** What an access does, with the words for it. */
    enum Form {
        READ(false, false, "reads", "read"),
        WRITE(true, false, "writes", "written"),
        ATOMIC_READ(false, true, "atomically reads", "atomically read"),
        ATOMIC_STORE(true, true, "atomically updates", "atomically updated"),
        ATOMIC_UPDATE(true, true, "atomically updates", "atomically updated"),
        SAMPLE(false, false, "samples", "sampled"),
        ATTACHMENT_WRITE(true, false, "writes", "written as an attachment");

        final boolean writes;
        final boolean atomic;
        final String verb;
        final String participle;

        Form(boolean writes, boolean atomic, String verb, String participle) {
            this.writes = writes;
            this.atomic = atomic;
            this.verb = verb;
            this.participle = participle;
        }
    }

    /** Whether a plain access is one half of a read-modify-write, and what that changes. */
    enum Update {
        NONE,
        VALUE,
        BITS
    }

    /** Returns an access that takes no part in synchronisation. */
    static AccessSite unordered(Origin origin, Form form, Fault.@Nullable Binding binding) {
        return new AccessSite(origin, form, 0, Coherence.PLAIN, 0, !form.writes, false, Update.NONE, null, binding);
    }

    /** Returns what a compare-exchange is where it fails: a read, which releases nothing. */
    AccessSite failed() {
        int acquire = MemorySemantics.acquires(semantics) ? SpvMemorySemanticsAcquireMask : 0;
        int kept = semantics
                & ~(SpvMemorySemanticsReleaseMask
                        | SpvMemorySemanticsAcquireReleaseMask
                        | SpvMemorySemanticsSequentiallyConsistentMask
                        | SpvMemorySemanticsMakeAvailableMask);
        return new AccessSite(
                origin, Form.ATOMIC_READ, width, coherence, kept | acquire, returns, signals, update, loop, binding);
    }

    boolean writes() {
        return form.writes;
    }

    boolean atomic() {
        return form.atomic;
    }

    /** Returns the {@link Scope} of an atomic, or that to which a plain access is made available or visible by itself. */
    int scope() {
        return Scope.of(coherence.scope());
    }

    /** Returns whether two overlapping accesses this far apart need something to order them. */
    boolean conflicts(AccessSite other, int distance) {
        boolean mutuallyOrdered =
                atomic() && other.atomic() && width == other.width && Math.min(scope(), other.scope()) >= distance;
        // The rasterization order sees to writes of attachments.
        return (writes() || other.writes())
                && !mutuallyOrdered
                && !(form == Form.ATTACHMENT_WRITE && other.form == form);
    }
}
