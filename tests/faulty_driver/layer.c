// A Vulkan layer that makes a sound driver misbehave, for the tests in tests/all/faults.rs.
//
// It presents every adapter as a discrete GPU, and injects the fault that FAULT names into the
// first device that is opened, from its submission number FAULT_AFTER on:
//
//   lost-in-submit, lost-in-wait, lost-in-status, lost-in-acquire, lost-in-present
//                        that call finds the device lost, and so does every later one
//   dropped-work         one submission that computes and does not draw is reported as complete without having run
//   short-dispatches     each dispatch runs only the first half of its workgroups
//   zero-timestamps      all timestamps are zero
//   failed-swapchain     the surface is out of date once, and the next swapchain cannot be made
//   suboptimal           every image is acquired with VK_SUBOPTIMAL_KHR
//
// What it does is told on standard error, in lines that start with "layer: ". At exit it tells how
// many submissions, dispatches and buffers it has seen.

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vk_layer.h>

// The next layer's functions. One driver serves all devices, so one set is enough.
#define INSTANCE_HOOKS(X) \
    X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceProperties2)
#define DEVICE_HOOKS(X) \
    X(GetDeviceQueue) X(QueueSubmit) X(WaitSemaphores) X(GetSemaphoreCounterValue) \
    X(CmdCopyQueryPoolResults) X(CreateSwapchainKHR) X(AcquireNextImageKHR) X(QueuePresentKHR) \
    X(CmdDispatch) X(CmdBeginRenderPass) X(CreateBuffer) X(DestroyDevice)
#define DECLARE(name) static PFN_vk##name next_##name;
INSTANCE_HOOKS(DECLARE)
DEVICE_HOOKS(DECLARE)
DECLARE(GetInstanceProcAddr)
DECLARE(GetDeviceProcAddr)
DECLARE(DeviceWaitIdle)
DECLARE(CmdFillBuffer)

static VkInstance instance;
static VkDevice faulty_device;
static VkQueue faulty_queue;
static atomic_int device_count;
static atomic_long submission_count, dispatch_count, buffer_count;
static _Thread_local bool has_dispatched;
static atomic_bool is_lost, has_struck, must_fail_swapchain;

static bool is_fault(const char *name) {
    const char *fault = getenv("FAULT");
    return fault && !strcmp(fault, name);
}

// True once: at the first call, after enough submissions, that names the wanted fault.
static bool strikes(const char *name) {
    const char *after = getenv("FAULT_AFTER");
    if (!is_fault(name) || submission_count < (after ? atol(after) : 0)) return false;
    if (atomic_exchange(&has_struck, true)) return false;
    fprintf(stderr, "layer: %s\n", name);
    return true;
}

static bool finds_loss(VkDevice device, const char *fault) {
    if (!device || device != faulty_device) return false;
    if (strikes(fault)) {
        // The caller will free what the real driver may still be working on.
        next_DeviceWaitIdle(device);
        is_lost = true;
    }
    return is_lost;
}

static VkDevice device_of(VkQueue queue) {
    return queue == faulty_queue ? faulty_device : VK_NULL_HANDLE;
}

static void hook_GetPhysicalDeviceProperties(VkPhysicalDevice adapter, VkPhysicalDeviceProperties *out) {
    next_GetPhysicalDeviceProperties(adapter, out);
    out->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

static void hook_GetPhysicalDeviceProperties2(VkPhysicalDevice adapter, VkPhysicalDeviceProperties2 *out) {
    next_GetPhysicalDeviceProperties2(adapter, out);
    out->properties.deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

static void hook_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue) {
    next_GetDeviceQueue(device, family, index, queue);
    if (device == faulty_device) faulty_queue = *queue;
}

static void hook_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator) {
    // A later device may get the same handles.
    if (device == faulty_device) faulty_device = VK_NULL_HANDLE, faulty_queue = VK_NULL_HANDLE;
    next_DeviceWaitIdle(device);
    next_DestroyDevice(device, allocator);
}

static void hook_CmdDispatch(VkCommandBuffer commands, uint32_t x, uint32_t y, uint32_t z) {
    has_dispatched = true;
    dispatch_count++;
    strikes("short-dispatches");
    next_CmdDispatch(commands, is_fault("short-dispatches") ? (x + 1) / 2 : x, y, z);
}

// A frame begins with a dispatch too, but the next one makes up for its loss.
static void hook_CmdBeginRenderPass(VkCommandBuffer commands, const VkRenderPassBeginInfo *info,
        VkSubpassContents contents) {
    has_dispatched = false;
    next_CmdBeginRenderPass(commands, info, contents);
}

static VkResult hook_CreateBuffer(VkDevice device, const VkBufferCreateInfo *info,
        const VkAllocationCallbacks *allocator, VkBuffer *buffer) {
    buffer_count++;
    return next_CreateBuffer(device, info, allocator, buffer);
}

__attribute__((destructor)) static void tell_counts(void) {
    fprintf(stderr, "layer: counts %ld %ld %ld\n", submission_count, dispatch_count, buffer_count);
}

static VkResult hook_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *batches, VkFence fence) {
    submission_count++;
    if (finds_loss(device_of(queue), "lost-in-submit")) return VK_ERROR_DEVICE_LOST;
    bool computes = has_dispatched;
    has_dispatched = false;
    if (count == 1 && computes && strikes("dropped-work")) {
        VkSubmitInfo signals_only = *batches;
        signals_only.commandBufferCount = 0;
        return next_QueueSubmit(queue, 1, &signals_only, fence);
    }
    return next_QueueSubmit(queue, count, batches, fence);
}

static VkResult hook_WaitSemaphores(VkDevice device, const VkSemaphoreWaitInfo *info, uint64_t timeout) {
    if (finds_loss(device, "lost-in-wait")) return VK_ERROR_DEVICE_LOST;
    return next_WaitSemaphores(device, info, timeout);
}

static VkResult hook_GetSemaphoreCounterValue(VkDevice device, VkSemaphore semaphore, uint64_t *value) {
    if (finds_loss(device, "lost-in-status")) return VK_ERROR_DEVICE_LOST;
    return next_GetSemaphoreCounterValue(device, semaphore, value);
}

static void hook_CmdCopyQueryPoolResults(VkCommandBuffer commands, VkQueryPool pool, uint32_t first,
        uint32_t count, VkBuffer buffer, VkDeviceSize offset, VkDeviceSize stride, VkQueryResultFlags flags) {
    strikes("zero-timestamps");
    if (is_fault("zero-timestamps")) next_CmdFillBuffer(commands, buffer, offset, count * stride, 0);
    else next_CmdCopyQueryPoolResults(commands, pool, first, count, buffer, offset, stride, flags);
}

static VkResult hook_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
        const VkAllocationCallbacks *allocator, VkSwapchainKHR *swapchain) {
    if (atomic_exchange(&must_fail_swapchain, false)) return VK_ERROR_SURFACE_LOST_KHR;
    fprintf(stderr, "layer: swapchain made\n");
    return next_CreateSwapchainKHR(device, info, allocator, swapchain);
}

static VkResult hook_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t timeout,
        VkSemaphore semaphore, VkFence fence, uint32_t *image) {
    if (finds_loss(device, "lost-in-acquire")) return VK_ERROR_DEVICE_LOST;
    if (strikes("failed-swapchain")) {
        must_fail_swapchain = true;
        return VK_ERROR_OUT_OF_DATE_KHR;
    }
    strikes("suboptimal");
    VkResult result = next_AcquireNextImageKHR(device, swapchain, timeout, semaphore, fence, image);
    return result == VK_SUCCESS && is_fault("suboptimal") ? VK_SUBOPTIMAL_KHR : result;
}

static VkResult hook_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info) {
    if (finds_loss(device_of(queue), "lost-in-present")) return VK_ERROR_DEVICE_LOST;
    return next_QueuePresentKHR(queue, info);
}

// The loader passes the chain of layers among the structures that extend a create info.
static void *find_link(const void *extension, VkStructureType type) {
    const VkLayerInstanceCreateInfo *entry = extension;
    while (entry->sType != type || entry->function != VK_LAYER_LINK_INFO) entry = entry->pNext;
    return (void *)entry;
}

static VkResult hook_CreateInstance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
        VkInstance *created) {
    VkLayerInstanceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    next_GetInstanceProcAddr = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    PFN_vkCreateInstance create = (PFN_vkCreateInstance)next_GetInstanceProcAddr(NULL, "vkCreateInstance");
    VkResult result = create(info, allocator, created);
    if (result != VK_SUCCESS) return result;
    instance = *created;
#define LOAD_FOR_INSTANCE(name) next_##name = (PFN_vk##name)next_GetInstanceProcAddr(instance, "vk" #name);
    INSTANCE_HOOKS(LOAD_FOR_INSTANCE)
    return result;
}

static VkResult hook_CreateDevice(VkPhysicalDevice adapter, const VkDeviceCreateInfo *info,
        const VkAllocationCallbacks *allocator, VkDevice *created) {
    VkLayerDeviceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    next_GetDeviceProcAddr = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    PFN_vkCreateDevice create = (PFN_vkCreateDevice)next_GetInstanceProcAddr(instance, "vkCreateDevice");
    VkResult result = create(adapter, info, allocator, created);
    if (result != VK_SUCCESS) return result;
#define LOAD_FOR_DEVICE(name) next_##name = (PFN_vk##name)next_GetDeviceProcAddr(*created, "vk" #name);
    DEVICE_HOOKS(LOAD_FOR_DEVICE)
    LOAD_FOR_DEVICE(DeviceWaitIdle)
    LOAD_FOR_DEVICE(CmdFillBuffer)
    if (device_count++ == 0) faulty_device = *created;
    fprintf(stderr, "layer: device made\n");
    return result;
}

#define OFFER(hook) if (!strcmp(name, "vk" #hook)) return (PFN_vkVoidFunction)hook_##hook;

static PFN_vkVoidFunction hook_GetDeviceProcAddr(VkDevice device, const char *name) {
    PFN_vkVoidFunction next = next_GetDeviceProcAddr(device, name);
    if (!next) return NULL;
    OFFER(GetDeviceProcAddr)
    DEVICE_HOOKS(OFFER)
    return next;
}

static PFN_vkVoidFunction hook_GetInstanceProcAddr(VkInstance asked, const char *name) {
    OFFER(GetInstanceProcAddr)
    OFFER(GetDeviceProcAddr)
    OFFER(CreateInstance)
    OFFER(CreateDevice)
    INSTANCE_HOOKS(OFFER)
    return next_GetInstanceProcAddr ? next_GetInstanceProcAddr(asked, name) : NULL;
}

VkResult vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *interface) {
    interface->loaderLayerInterfaceVersion = 2;
    interface->pfnGetInstanceProcAddr = hook_GetInstanceProcAddr;
    interface->pfnGetDeviceProcAddr = hook_GetDeviceProcAddr;
    return VK_SUCCESS;
}
