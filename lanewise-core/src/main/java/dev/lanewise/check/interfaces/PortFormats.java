package dev.lanewise.check.interfaces;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassInput;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassOutput;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Fault;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.StageVariable;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Compares a fragment shader's outputs with their attachments, and a vertex shader's inputs with their attributes. */
final class PortFormats {
    private static final int ALPHA = 3;

    /** The words at one location, and the first access to their variable. */
    private record Slot(Port port, int components, Origin access) {}

    private final boolean outputs;
    private final Map<Integer, Slot> slots = new TreeMap<>();

    PortFormats(Lowered shader) {
        outputs = shader.stage() == SpvExecutionModelFragment;
        if (!outputs && shader.stage() != SpvExecutionModelVertex) {
            return;
        }
        Map<Integer, Origin> accesses = new HashMap<>();
        for (Instruction in : Nodes.instructions(shader.program().body())) {
            if ((outputs ? in.operation() instanceof Operation.Store : in.operation() instanceof Operation.Load)
                    && in.operand(0) instanceof Constant handle) {
                accesses.putIfAbsent(handle.asInt(), in.origin());
            }
        }
        for (StageVariable variable : shader.stageVariables()) {
            Origin access = accesses.get(variable.memory());
            if (access == null || variable.storageClass() != (outputs ? SpvStorageClassOutput : SpvStorageClassInput)) {
                continue;
            }
            for (Port port : variable.ports()) {
                if (!port.slot().isBuiltIn() && port.decorations().index() == 0) {
                    slots.merge(
                            port.slot().location(),
                            new Slot(port, 1 << port.slot().component(), access),
                            (first, next) -> new Slot(first.port, first.components | next.components, first.access));
                }
            }
        }
    }

    void judge(CheckedStage stage, DrawTargets draw) {
        if (outputs) {
            draw.colors().forEach(color -> attachment(stage, color));
        } else {
            draw.attributes().forEach((location, format) -> attribute(stage, location, format));
        }
    }

    private void attachment(CheckedStage stage, DrawTargets.Color color) {
        Slot slot = slots.get(color.location());
        ImageView view = color.view();
        if (slot == null || view == null || color.written() == 0) {
            return;
        }
        String output = "the output `" + slot.port.name() + "` ";
        NumericType type = NumericType.of(slot.port.scalar());
        int missing = color.consumed() & ~slot.components;
        if (type != NumericType.of(view.format())) {
            String message = output + "has " + type.words() + ", but attachment " + color.location() + " is "
                    + view.format() + ", so what is written is undefined";
            report(
                    stage,
                    slot,
                    Finding.error(Kind.INTERFACE, slot.access.location(), message)
                            .withHelp("give the output "
                                    + NumericType.of(view.format()).words() + ", or change the attachment's format"));
        } else if (missing != 0) {
            // Programs often leave a channel undefined and never read it.
            boolean blended = color.blendsAlpha() && (missing >> ALPHA & 1) != 0;
            String channels = IntStream.rangeClosed(0, ALPHA)
                    .filter(n -> (missing >> n & 1) != 0)
                    .mapToObj(n -> "RGBA".substring(n, n + 1))
                    .collect(Collectors.joining());
            String message = output + "has no " + channels
                    + (blended
                            ? ", and blending reads its alpha"
                            : ", so that is undefined in the " + view.format() + " attachment");
            report(
                    stage,
                    slot,
                    Finding.of(
                                    Kind.INTERFACE,
                                    blended ? Severity.ERROR : Severity.WARNING,
                                    slot.access.location(),
                                    message)
                            .withHelp("declare and write all four components"
                                    + (blended ? "" : ", or leave " + channels + " out of the write mask")));
        }
    }

    private void attribute(CheckedStage stage, int location, Format format) {
        Slot slot = slots.get(location);
        if (slot != null && NumericType.of(slot.port.scalar()) != NumericType.of(format)) {
            String message = "the input `" + slot.port.name() + "` has "
                    + NumericType.of(slot.port.scalar()).words() + ", but attribute " + location + " is " + format;
            report(
                    stage,
                    slot,
                    Finding.error(Kind.INTERFACE, slot.access.location(), message)
                            .withRule("VUID-VkGraphicsPipelineCreateInfo-Input-08733")
                            .withHelp("give the input " + NumericType.of(format).words()
                                    + ", or change the attribute's format"));
        }
    }

    private static void report(CheckedStage stage, Slot slot, Finding finding) {
        stage.report(
                new Cause(Kind.INTERFACE, finding.severity(), slot.port.name(), slot.access, slot.access),
                new Fault(finding, List.of()));
    }
}
