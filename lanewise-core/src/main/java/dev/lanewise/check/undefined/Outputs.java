package dev.lanewise.check.undefined;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInFragDepth;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPointSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInPosition;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSampleMask;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassOutput;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Command;
import dev.lanewise.check.Elements;
import dev.lanewise.check.Fault;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Judges the outputs of a vertex or fragment shader when a run is over, because a later store or a discard makes an
 * earlier one harmless. An output counts only if something after the shader reads it.
 */
final class Outputs implements CheckedBatch.Listener {
    /**
     * An output that is read, and may be undefined.
     *
     * @param reader says by what, as in "is the position"
     * @param shadow null if nothing ever writes it
     * @param forwarded whether the fragment shader will find out if it matters
     */
    private record Watched(Port port, String reader, UndefinedOrigins.@Nullable Output shadow, boolean forwarded) {}

    private final CheckedBatch checked;
    private final Lowered shader;
    private final UndefinedOrigins origins;
    private final OutputWrites writes;
    private final UndefinedReports reports;
    private final List<Watched> watched = new ArrayList<>();

    private Outputs(CheckedBatch checked) {
        CheckedStage stage = checked.stage();
        this.checked = checked;
        this.shader = stage.shader().lowered();
        this.origins = stage.shader().fact(UndefinedOrigins.class);
        this.writes = stage.shader().fact(OutputWrites.class);
        this.reports = UndefinedReports.of(checked);
        Set<Port.Slot> suspect = stage.shader().fact(UndefinedCheck.class).suspect();
        for (Port port : ports(shader)) {
            UndefinedOrigins.Output shadow = origins.output(port.memory());
            String reader = shadow != null || !isStored(port) ? reader(stage.command(), port) : null;
            if (reader != null && (shadow != null || stage.command().draw() != null)) {
                watched.add(new Watched(
                        port,
                        reader,
                        shadow,
                        shader.stage() == SpvExecutionModelVertex && suspect.contains(port.slot())));
            }
        }
    }

    static Outputs of(CheckedBatch checked) {
        return checked.state(Outputs.class, Outputs::new);
    }

    static List<Port> ports(Lowered shader) {
        List<Port> ports = new ArrayList<>();
        for (StageVariable variable : shader.stageVariables()) {
            if (variable.storageClass() == SpvStorageClassOutput) {
                ports.addAll(variable.ports());
            }
        }
        return ports;
    }

    /** Returns whether the fragment shader of a command may read a varying. */
    static boolean isRead(Command command, Port.Slot slot) {
        DrawTargets draw = command.draw();
        if (draw == null) {
            return true;
        }
        Lowered fragment = draw.fragment();
        return fragment != null
                && command.analysis(fragment, Varyings.Read.class, Varyings.Read::of)
                        .slots()
                        .contains(slot);
    }

    /** Returns what reads an output, or null if nothing does. */
    private @Nullable String reader(Command command, Port port) {
        DrawTargets draw = command.draw();
        Port.Slot slot = port.slot();
        if (draw == null) {
            return "the next stage";
        }
        if (!draw.rasterizes()) {
            return null;
        }
        if (!slot.isBuiltIn()) {
            return shader.stage() == SpvExecutionModelFragment
                    ? colorReader(draw, port)
                    : isRead(command, slot) ? "the fragment shader" : null;
        }
        // Other built-ins have a default for as long as a shader does not mention them.
        boolean mentioned =
                ports(shader).stream().anyMatch(other -> other.slot().builtIn() == slot.builtIn() && isStored(other));
        return switch (slot.builtIn()) {
            case SpvBuiltInPosition -> "the rasterizer";
            case SpvBuiltInPointSize -> draw.points() ? "the rasterizer, which draws points," : null;
            case SpvBuiltInFragDepth ->
                !mentioned ? null : draw.depthTested() ? "the depth test" : "a depth test, once enabled,";
            case SpvBuiltInSampleMask -> mentioned && slot.component() == 0 ? "the coverage test" : null;
            default -> mentioned ? "the rasterizer" : null;
        };
    }

    private @Nullable String colorReader(DrawTargets draw, Port port) {
        // Only some blend factors read the second source, and they read it only if the shader has a use for it.
        if (port.decorations().index() != 0 && !isStored(port)) {
            return null;
        }
        for (DrawTargets.Color color : draw.colors()) {
            if (color.location() == port.slot().location()
                    && (color.consumed() & 1 << port.slot().component()) != 0) {
                return (color.written() & 1 << port.slot().component()) != 0
                        ? "the attachment"
                        : "blending or alpha to coverage";
            }
        }
        return null;
    }

    private boolean isStored(Port port) {
        return writes.firstStore(port.memory(), port.word()) != null;
    }

    @Override
    public void finished() {
        Batch batch = checked.batch();
        long[] lanes = batch.withoutHelpers(batch.live());
        for (Watched output : watched) {
            UndefinedOrigins.Output shadow = output.shadow();
            View numbers = shadow == null ? null : batch.view(shadow.numbers());
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                int held = numbers == null ? 0 : numbers.word(output.port().word(), lane);
                if (held == 0) {
                    unwritten(output, lane);
                } else if (held > 1 && shadow != null) {
                    undefined(
                            output,
                            lane,
                            held - 1,
                            origins.store(batch.view(shadow.stores())
                                    .word(output.port().word(), lane)));
                }
            }
        }
    }

    private void undefined(Watched output, int lane, int number, Origin store) {
        String use = "is stored to the output `" + output.port().name() + "`";
        if (output.forwarded() && reports.kind(number) == Kind.UNINITIALIZED && reports.stands(number)) {
            Varyings.of(checked)
                    .poison(checked.batch(), output.port(), lane, () -> reports.fault(lane, number, use, store));
        } else {
            reports.report(lane, 1, number, use, store);
        }
    }

    private void unwritten(Watched output, int lane) {
        Port port = output.port();
        if (output.forwarded()) {
            Varyings.of(checked).poison(checked.batch(), port, lane, () -> unwrittenFault(output, lane));
        } else if (checked.stage().command().draw() != null) {
            Origin declared = checked.program().memories().get(port.memory()).origin();
            checked.report(
                    new Cause(Kind.UNINITIALIZED, Severity.ERROR, port.name(), declared, declared),
                    1,
                    () -> unwrittenFault(output, lane));
        }
    }

    /** The fault stands at a store to the output, since a built-in has no declaration in the source. */
    private Fault unwrittenFault(Watched output, int lane) {
        Port port = output.port();
        Memory memory = checked.program().memories().get(port.memory());
        Origin store = writes.firstStore(port.memory(), port.word());
        for (Port other : ports(shader)) {
            store = store == null && other.name().equals(port.name())
                    ? writes.firstStore(other.memory(), other.word())
                    : store;
        }
        boolean declared =
                memory.origin().location().line() != 0 && !port.slot().isBuiltIn();
        Origin place = store != null
                ? store
                : declared ? memory.origin() : checked.program().origin();
        String element = Elements.name(
                port.slot().isBuiltIn() && memory.shape() instanceof Shape.Struct ? "" : memory.name(),
                memory.shape(),
                4L * port.word());
        Finding finding = Finding.error(
                        Kind.UNINITIALIZED,
                        place.location(),
                        checked.describe(lane) + " ends without having written the output `" + element + "`, and "
                                + output.reader() + " reads it")
                .withHelp(
                        isStored(port)
                                ? "outputs start undefined: write it on every path, or give it a default first"
                                : "outputs start undefined: give it a value");
        Fault fault = checked.fault(finding, "leaves it unwritten", lane).at(place);
        return declared && store != null
                ? fault.withRelated(memory.origin(), "`" + memory.name() + "` is declared here")
                : fault;
    }
}
