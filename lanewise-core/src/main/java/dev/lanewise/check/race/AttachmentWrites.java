package dev.lanewise.check.race;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageView;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.raster.Fragments;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Records what the fragments of a draw write to its attachments, for the shaders that read the same memory. */
final class AttachmentWrites implements CheckedBatch.Listener, RaceDetector.Subject {
    private final CheckedBatch checked;
    private final List<ImageView> views;
    private final RaceDetector detector;

    AttachmentWrites(CheckedBatch checked) {
        this.checked = checked;
        this.views = views(checked.stage().command().draw());
        AccessSite site =
                AccessSite.unordered(firstOutputStore(checked.program()), AccessSite.Form.ATTACHMENT_WRITE, null);
        this.detector = new RaceDetector(RaceState.of(checked), site, null, MemorySemantics.IMAGE, this);
    }

    private static Origin firstOutputStore(Program program) {
        for (Instruction in : Nodes.instructions(program.body())) {
            Memory memory = in.operation() instanceof Operation.Store ? program.memoryOf(in.operand(0)) : null;
            if (memory != null && memory.space() == Memory.Simple.OUTPUT) {
                return in.origin();
            }
        }
        return program.origin();
    }

    @Override
    public void finished() {
        Batch batch = checked.batch();
        Fragments fragments = (Fragments) batch.invocations();
        long[] lanes = batch.withoutHelpers(batch.live());
        detector.begin(lanes);
        for (ImageView view : views) {
            long address = view.image().storage().address();
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                for (int rest = fragments.layer(lane) < view.slices(0) ? fragments.coverage(lane) : 0;
                        rest != 0;
                        rest &= rest - 1) {
                    int sample = Math.min(Integer.numberOfTrailingZeros(rest), view.samples() - 1);
                    int offset = view.offset(0, fragments.layer(lane), fragments.x(lane), fragments.y(lane), sample);
                    detector.access(address + offset, view.format().bytes(), lane);
                }
            }
        }
    }

    @Override
    public String variable(int lane) {
        return "an attachment";
    }

    @Override
    public String element(int lane) {
        return "its pixel of an attachment";
    }

    @Override
    public Fault.@Nullable Binding binding(int lane) {
        return null;
    }

    /** Returns the attachments that a draw writes. */
    static List<ImageView> views(@Nullable DrawTargets draw) {
        List<ImageView> views = new ArrayList<>();
        if (draw != null) {
            for (DrawTargets.Color color : draw.colors()) {
                if (color.view() != null && color.written() != 0) {
                    views.add(color.view());
                }
            }
            views.addAll(draw.writtenDepthStencil());
        }
        return views;
    }
}
