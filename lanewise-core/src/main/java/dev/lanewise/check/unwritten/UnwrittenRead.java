package dev.lanewise.check.unwritten;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Elements;
import dev.lanewise.check.Fault;
import dev.lanewise.check.Probe;
import dev.lanewise.check.undefined.UndefinedResult;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One read of device memory that may be unwritten. The shader marks its result wherever the word looks like the
 * pattern, and as a probe this then decides: operands 1 to 3 are the handle, the word's index and its bits. The marks
 * stand in a run of a batch in which some word was unwritten, and none only looked so.
 */
final class UnwrittenRead implements Probe.Guarded, UndefinedResult {
    /** Having found this many words in a run to match by chance, it asks their neighbours no more. */
    private static final int MOST_DOUBTS = 64;

    record Found(String element, Fault.@Nullable Binding binding, UnwrittenMemory.Cause cause) {}

    /** What the reads of a batch's current run have come to. */
    static final class Verdicts implements CheckedBatch.Listener {
        final Map<UnwrittenRead, Found> first = new HashMap<>();
        final Map<UnwrittenRead, Integer> doubts = new HashMap<>();
        final Set<UnwrittenRead> refuted = new HashSet<>();

        static Verdicts of(CheckedBatch checked) {
            return checked.state(Verdicts.class, _ -> new Verdicts());
        }

        @Override
        public void started() {
            first.clear();
            doubts.clear();
            refuted.clear();
        }
    }

    final UnwrittenMemory memory;
    private final boolean narrow;
    private final boolean updates;

    /** {@code updates} is for an atomic that builds on what it reads, which is a use in itself. */
    UnwrittenRead(UnwrittenMemory memory, boolean narrow, boolean updates) {
        this.memory = memory;
        this.narrow = narrow;
        this.updates = updates;
    }

    /** Returns the address of a word of a buffer, or 0 where it is not in one. */
    static long address(View view, int index) {
        return view.owner() == View.Owner.DEVICE && index >= 0 && index < view.limit()
                ? view.storage().address() + 4L * (view.base() + index)
                : 0;
    }

    @Override
    public Extension.Handler handler(CheckedBatch checked, Origin origin) {
        Verdicts verdicts = Verdicts.of(checked);
        return call -> {
            long[] lanes = call.longs(0);
            long[] active = call.active();
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                if (Masks.get(active, lane)) {
                    judge(checked, verdicts, origin, call, lane);
                }
            }
        };
    }

    private void judge(CheckedBatch checked, Verdicts verdicts, Origin origin, Call call, int lane) {
        int handle = (int) call.bits(1, lane);
        int index = (int) call.bits(2, lane);
        int word = (int) call.bits(3, lane);
        long address = address(call.batch().view(handle), index);
        if (!memory.matches(address, word)) {
            verdicts.refuted.add(this);
        } else if (isOpen(verdicts)) {
            UnwrittenMemory.Cause cause = memory.confirm(address, word, narrow);
            if (cause == null) {
                doubt(verdicts);
            } else {
                Memory variable = checked.program().memories().get(Memory.indexOf(handle));
                String element = Elements.quoted(variable, handle, 4L * index);
                found(checked, origin, lane, new Found(element, Fault.Binding.of(variable, handle), cause));
            }
        }
    }

    boolean isOpen(Verdicts verdicts) {
        return !verdicts.first.containsKey(this) && verdicts.doubts.getOrDefault(this, 0) < MOST_DOUBTS;
    }

    void doubt(Verdicts verdicts) {
        verdicts.doubts.merge(this, 1, Integer::sum);
    }

    void found(CheckedBatch checked, Origin origin, int lane, Found found) {
        Verdicts.of(checked).first.put(this, found);
        if (updates && !Masks.get(checked.batch().helpers(), lane)) {
            checked.report(
                    Cause.error(Kind.UNINITIALIZED, origin),
                    lane,
                    1,
                    () -> checked.fault(finding(origin, "this atomic builds on ", found), "updates it", lane)
                            .withBinding(found.binding()));
        }
    }

    private static Finding finding(Origin origin, String verb, Found found) {
        return Finding.error(
                        Kind.UNINITIALIZED,
                        origin.location(),
                        verb + found.element() + ", " + found.cause().clause())
                .withHelp(found.cause().help());
    }

    @Override
    public Kind kind() {
        return Kind.UNINITIALIZED;
    }

    @Override
    public boolean stands(CheckedBatch checked) {
        Verdicts verdicts = Verdicts.of(checked);
        return verdicts.first.containsKey(this) && !verdicts.refuted.contains(this);
    }

    @Override
    public Fault explain(CheckedBatch checked, Origin origin, long[] shown) {
        Found found = Objects.requireNonNull(Verdicts.of(checked).first.get(this));
        return new Fault(finding(origin, "this reads ", found), List.of()).withBinding(found.binding());
    }
}
