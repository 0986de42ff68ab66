package dev.lanewise.check.undefined;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Extension;
import dev.lanewise.image.ImageType;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Origin;

/** The probes that {@link UndefinedReports} handles. */
sealed interface UndefinedProbe extends Probe {
    /** Gives operand 0; see {@link UndefinedResult#mark}. Instrumentation turns it into a shadow and a {@link Marked}. */
    record Mark(UndefinedResult reason) implements UndefinedProbe {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** A result with this {@linkplain UndefinedOrigins number} is undefined; {@code shown} values follow operand 0. */
    record Marked(int number, int shown) implements UndefinedProbe, Probe.Guarded {}

    /** Gives whether the read with these operands misses its image. {@code number} is that of its undefined result. */
    record Misses(ImageType type, int number) implements UndefinedProbe {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    /** Operand 1 is the number of an undefined value that {@code use}, as in "decides a branch". */
    record Use(String use) implements UndefinedProbe, Probe.Guarded {
        static final String ADDRESS = "decides an address";
    }

    /** The same for one component of a texel that is written to the image in operand 2, which may lack it. */
    record TexelUse(int component) implements UndefinedProbe, Probe.Guarded {}

    /** The same for a store to a task's payload or a mesh's output, at the index in operand 2, which counts {@code unit} bytes. */
    record InterfaceUse(int memory, int unit) implements UndefinedProbe, Probe.Guarded {}

    @Override
    default Extension.Handler handler(CheckedBatch checked, Origin origin) {
        UndefinedReports reports = UndefinedReports.of(checked);
        return switch (this) {
            case Marked marked -> call -> reports.marked(marked, call);
            case Misses misses -> reports.misses(misses, checked.stage().images());
            case Use use -> call -> reports.use(use, origin, call);
            case TexelUse texel ->
                call -> reports.texel(texel, origin, call, checked.stage().images());
            case InterfaceUse use -> reports.interfaceUse(use, origin);
            case Mark _ ->
                throw new IllegalStateException("a result was marked after undefined values were instrumented");
        };
    }
}
