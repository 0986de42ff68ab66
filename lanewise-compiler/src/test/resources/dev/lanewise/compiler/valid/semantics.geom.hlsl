struct Corner { float4 position : SV_Position; };
struct Emitted { float4 position : SV_Position; uint layer : SV_RenderTargetArrayIndex; };
[maxvertexcount(1)]
void main(triangle Corner corners[3], uint id : SV_PrimitiveID, inout PointStream<Emitted> stream) {
    Emitted corner = { corners[0].position, id };
    stream.Append(corner);
}
