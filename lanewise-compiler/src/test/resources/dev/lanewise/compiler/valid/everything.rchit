#version 460
#extension GL_EXT_ray_cull_mask : require
#extension GL_EXT_ray_tracing : require
#extension GL_EXT_ray_tracing_position_fetch : require
#extension GL_NV_cluster_acceleration_structure : require
#extension GL_NV_linear_swept_spheres : require
#extension GL_NV_ray_tracing_motion_blur : require
layout(location = 0) rayPayloadInEXT vec3 sum;
void main() {
    sum = gl_WorldRayOriginEXT + gl_WorldRayDirectionEXT + gl_ObjectRayOriginEXT + gl_ObjectRayDirectionEXT;
    sum += gl_LaunchIDEXT + gl_LaunchSizeEXT;
    sum += gl_ObjectToWorldEXT[3] + gl_WorldToObject3x4EXT[0].xyz + gl_HitTriangleVertexPositionsEXT[2];
    sum += gl_RayTminEXT + gl_RayTmaxEXT + gl_HitTEXT + gl_CurrentRayTimeNV;
    sum += gl_PrimitiveID + gl_InstanceID + gl_InstanceCustomIndexEXT + gl_GeometryIndexEXT + gl_ClusterIDNV;
    sum += gl_HitKindEXT + gl_IncomingRayFlagsEXT + gl_CullMaskEXT;
    sum += gl_HitSpherePositionNV + gl_HitLSSPositionsNV[1] + gl_HitSphereRadiusNV + gl_HitLSSRadiiNV[1];
    sum += float(gl_HitIsSphereNV || gl_HitIsLSSNV);
}
