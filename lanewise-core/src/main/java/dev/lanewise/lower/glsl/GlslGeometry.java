package dev.lanewise.lower.glsl;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Matrices;
import dev.lanewise.spirv.SpirvInstruction;

/** GLSL.std.450: the functions of whole vectors and matrices. */
final class GlslGeometry {
    private GlslGeometry() {}

    static void lower(Context context, SpirvInstruction in, Glsl function) {
        Floats floats = Floats.of(context, in, context.resultType(in));
        Value[] a = floats.open(GlslFunctions.argument(in, 0));
        Value[] b = floats.open(GlslFunctions.argument(in, 1));
        int third = GlslFunctions.argument(in, 2);
        Value[] result = switch (function) {
            case LENGTH -> new Value[] {length(floats, a)};
            case DISTANCE -> new Value[] {distance(floats, a, b)};
            case CROSS -> cross(floats, a, b);
            case NORMALIZE -> normalize(floats, a);
            case FACE_FORWARD -> faceForward(floats, a, floats.dot(floats.open(third), b));
            case REFLECT -> plusScaled(floats, a, b, floats.mul(floats.constant(-2), floats.dot(b, a)));
            case REFRACT -> refract(floats, a, b, ratio(floats, third));
            case DETERMINANT -> new Value[] {Matrices.determinant(floats, a)};
            default -> Matrices.inverse(floats, a);
        };
        context.define(in, floats.close(result));
    }

    private static Value length(Floats floats, Value[] v) {
        return v.length == 1 ? floats.op(Op.FABS, v[0]) : floats.op(Op.FSQRT, floats.dot(v, v));
    }

    private static Value distance(Floats floats, Value[] a, Value[] b) {
        Value[] difference = new Value[a.length];
        for (int n = 0; n < a.length; n++) {
            difference[n] = floats.sub(a[n], b[n]);
        }
        return length(floats, difference);
    }

    /** Not fused, so that the product of parallel vectors is exactly zero. */
    private static Value[] cross(Floats floats, Value[] a, Value[] b) {
        Value[] result = new Value[3];
        for (int n = 0; n < 3; n++) {
            int j = (n + 1) % 3;
            int k = (n + 2) % 3;
            result[n] = floats.sub(floats.mul(a[j], b[k]), floats.mul(b[j], a[k]));
        }
        return result;
    }

    /** Divides, since a reciprocal would not give exactly 1 for every vector along an axis. */
    private static Value[] normalize(Floats floats, Value[] v) {
        Value length = length(floats, v);
        Value[] result = new Value[v.length];
        for (int n = 0; n < v.length; n++) {
            result[n] = floats.op(Op.FDIV, v[n], length);
        }
        return result;
    }

    private static Value[] faceForward(Floats floats, Value[] normal, Value alignment) {
        Value facing = floats.op(Op.FLT, alignment, floats.constant(0));
        Value[] result = new Value[normal.length];
        for (int n = 0; n < result.length; n++) {
            result[n] = floats.context().select(facing, normal[n], floats.op(Op.FNEG, normal[n]));
        }
        return result;
    }

    private static Value[] plusScaled(Floats floats, Value[] a, Value[] b, Value scale) {
        Value[] result = new Value[a.length];
        for (int n = 0; n < a.length; n++) {
            result[n] = floats.mulAdd(b[n], scale, a[n]);
        }
        return result;
    }

    /** The ratio of a refraction may have another width than the vectors. */
    private static Value ratio(Floats floats, int id) {
        Context context = floats.context();
        Value eta = Floats.ofValue(context, id).open(context.scalar(id));
        return eta.type() == floats.type() ? eta : context.op(eta.type() == Type.F32 ? Op.F_TO_D : Op.D_TO_F, eta);
    }

    private static Value[] refract(Floats floats, Value[] incident, Value[] normal, Value eta) {
        Constant zero = floats.constant(0);
        Constant one = floats.constant(1);
        Value cosine = floats.dot(normal, incident);
        Value k = floats.sub(one, floats.mul(floats.mul(eta, eta), floats.sub(one, floats.mul(cosine, cosine))));
        Value scale = floats.op(Op.FNEG, floats.mulAdd(eta, cosine, floats.op(Op.FSQRT, k)));
        Value[] result = new Value[incident.length];
        for (int n = 0; n < result.length; n++) {
            Value bent = floats.mulAdd(normal[n], scale, floats.mul(eta, incident[n]));
            result[n] = floats.context().select(floats.op(Op.FLT, k, zero), zero, bent);
        }
        return result;
    }
}
