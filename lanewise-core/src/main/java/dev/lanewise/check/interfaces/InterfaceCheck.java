package dev.lanewise.check.interfaces;

import dev.lanewise.check.Check;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Resource;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.pipeline.DrawTargets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds declarations that do not match their images, attachments and attributes. */
public record InterfaceCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        shader.note(new PortFormats(shader.lowered()));
        List<Resource> resources = shader.lowered().resources();
        Map<Integer, Origin> firstAccesses = new TreeMap<>();
        shader.note(new ImageFormats(firstAccesses));
        if (resources.stream().allMatch(Resource::isBuffer)) {
            return program;
        }
        return new Rewriter() {
            @Override
            protected void instruction(Instruction in) {
                if (in.operation() instanceof ImageOperation.Access
                        || in.operation() instanceof ImageOperation.Sampled) {
                    Value handle = map(in.operand(ImageOperation.IMAGE));
                    if (handle instanceof Constant constant) {
                        firstAccesses.putIfAbsent(constant.asInt(), in.origin());
                    } else {
                        out.effect(new ImageFormats.Element(), handle);
                    }
                }
                super.instruction(in);
            }
        }.rewrite(program);
    }

    @Override
    public void begin(CheckedStage stage) {
        stage.shader()
                .fact(ImageFormats.class)
                .firstAccesses()
                .forEach((handle, origin) -> ImageFormats.judge(stage, handle, origin));
        DrawTargets draw = stage.command().draw();
        if (draw != null) {
            stage.shader().fact(PortFormats.class).judge(stage, draw);
        }
    }
}
