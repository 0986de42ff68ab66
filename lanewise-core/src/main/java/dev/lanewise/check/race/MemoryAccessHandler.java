package dev.lanewise.check.race;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Elements;
import dev.lanewise.check.Fault;
import dev.lanewise.check.LaneSets;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.progress.Poll;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Memory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Handles a {@link RaceProbe.Touch}: finds each lane's bytes, and hands them to a {@link RaceDetector}. */
final class MemoryAccessHandler implements Extension.Handler {
    private final RaceState state;
    private final CheckedBatch checked;
    private final AccessSite site;
    private final boolean conditional;
    private final int unit;
    private final long[] chosen;
    private final long[] rest;
    private final Map<Integer, Target> targets = new HashMap<>();
    private final @Nullable Poll poll;
    private @Nullable Target last;

    MemoryAccessHandler(RaceState state, RaceProbe.Touch probe) {
        this.conditional = probe.conditional();
        this.state = state;
        this.checked = state.checked();
        this.poll = state.poll(probe.site());
        this.site = probe.site();
        this.unit = Math.min(site.width(), 4);
        this.chosen = Masks.of(checked.batch().lanes());
        this.rest = chosen.clone();
    }

    @Override
    public void run(Call call) {
        long[] lanes = state.effective(call);
        if (call.isUniform(0)) {
            touch(call, (int) call.bits(0, 0), lanes);
        } else {
            int[] handles = call.ints(0);
            System.arraycopy(lanes, 0, rest, 0, rest.length);
            for (int first = Masks.next(rest, 0); first >= 0; first = Masks.next(rest, first)) {
                Arrays.fill(chosen, 0);
                for (int lane = first; lane >= 0; lane = Masks.next(rest, lane + 1)) {
                    Masks.set(chosen, lane, handles[lane] == handles[first]);
                }
                LaneSets.andNot(rest, chosen, rest);
                touch(call, handles[first], chosen);
            }
        }
        if (poll != null) {
            poll.end(lanes);
        }
    }

    private void touch(Call call, int handle, long[] lanes) {
        Target target = last != null && last.handle == handle ? last : targets.get(handle);
        if (target == null) {
            View view = checked.batch().view(handle);
            if (view.limit() == 0 || view.owner() == View.Owner.INVOCATION) {
                return;
            }
            target = new Target(call, handle, view);
            targets.put(handle, target);
        }
        last = target;
        target.touch(lanes);
    }

    /** The site's accesses to one memory. Offsets count from the start of the storage behind it. */
    private final class Target implements RaceDetector.Subject {
        final Call call;
        final int handle;
        final View view;
        final Memory memory;
        final SiteDetectors detectors;
        final long address;
        int[] indices = {};

        Target(Call call, int handle, View view) {
            this.call = call;
            this.handle = handle;
            this.view = view;
            this.memory = checked.program().memories().get(Memory.indexOf(handle));
            boolean shared = view.owner() == View.Owner.WORKGROUP;
            this.detectors = new SiteDetectors(
                    state, site, conditional, poll, shared ? MemorySemantics.SHARED : MemorySemantics.BUFFER, this);
            this.address = view.storage().address();
        }

        void touch(long[] lanes) {
            indices = call.ints(1);
            detectors.begin(call, 2, lanes);
            if (detectors.main().isPlain()) {
                detectors.main().plain(address + 4L * view.base(), view, indices, lanes);
                return;
            }
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                long within = (long) indices[lane] * unit;
                if (within >= 0 && within + site.width() <= view.bytes()) {
                    detectors.of(lane).access(address + offset(lane), site.width(), lane);
                    if (poll != null) {
                        poll.found(offset(lane), view.storage().word(offset(lane) >> 2));
                    }
                }
            }
        }

        private int offset(int lane) {
            return 4 * (view.base() + view.laneOffsets()[lane]) + indices[lane] * unit;
        }

        @Override
        public String variable(int lane) {
            return memory.name().isEmpty() ? "#" + Memory.indexOf(handle) : memory.name();
        }

        @Override
        public String element(int lane) {
            return Elements.quoted(memory, handle, (long) indices[lane] * unit);
        }

        @Override
        public Fault.@Nullable Binding binding(int lane) {
            return Fault.Binding.of(memory, handle);
        }

        @Override
        public boolean storesSame(int lane, int other) {
            long held = other < 0 ? view.storage().get(offset(lane), site.width()) : call.bits(2, other);
            return (held ^ call.bits(2, lane)) << (64 - 8 * site.width()) == 0;
        }

        @Override
        public boolean samePlace(int lane, int other) {
            return offset(lane) == offset(other);
        }
    }
}
