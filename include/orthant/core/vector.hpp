// Contiguous vectors: BasicVector owns aligned memory, BasicVectorView borrows anyone's.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <type_traits>
#include <utility>

#include "orthant/core/error.hpp"
#include "orthant/core/types.hpp"

namespace orthant {
namespace detail {

/// Memory for `count` elements on a 64-byte boundary, or an out_of_memory error.
[[nodiscard]] ORTHANT_API void* allocate(Index count, std::size_t element_size);

struct ORTHANT_API Deallocate {
  void operator()(void* memory) const noexcept;
};

/// Throws unless [begin, begin + count) lies inside [0, size).
ORTHANT_API void check_range(const char* what, Index begin, Index count, Index size);

template <class Container>
concept ArmadilloDense = requires(Container& container) { container.memptr(); };

/// The first element of a standard, Eigen or Armadillo container.
template <class Container>
  requires ArmadilloDense<Container> || requires(Container& container) { container.data(); }
auto* first_element(Container& container) {
  if constexpr (ArmadilloDense<Container>) {
    return container.memptr();
  } else {
    return container.data();
  }
}

template <class Container>
using ElementOf = std::remove_pointer_t<decltype(first_element(std::declval<Container&>()))>;

template <class Container, class T>
concept Stores = std::same_as<std::remove_const_t<ElementOf<Container>>, std::remove_const_t<T>> &&
                 std::convertible_to<ElementOf<Container>*, T*>;

/// Eigen and Armadillo vectors have rows and columns too, but say at compile time that they are vectors.
template <class Container>
concept TwoDimensional = requires(Container& container) { container.leading_dimension(); } || requires {
  requires std::remove_cvref_t<Container>::IsVectorAtCompileTime == 0;
} || requires { requires !std::remove_cvref_t<Container>::is_col && !std::remove_cvref_t<Container>::is_row; };

}  // namespace detail

/// A borrowed run of elements. A Vector, std::vector, std::array or std::span, or an Eigen or Armadillo vector,
/// converts to it without a copy. The memory must outlive the view.
template <class T>
class BasicVectorView {
 public:
  using value_type = std::remove_const_t<T>;

  BasicVectorView() = default;
  BasicVectorView(T* data, Index size) : data_(data), size_(size) {
    if (size < 0 || (data == nullptr && size > 0)) {
      detail::throw_error(ErrorCode::invalid_argument,
                          "a vector view needs a size of at least 0 and data that is not null");
    }
  }

  template <class Container>
    requires(!std::same_as<std::remove_cvref_t<Container>, BasicVectorView> && detail::Stores<Container, T> &&
             !detail::TwoDimensional<Container>)
  BasicVectorView(Container&& container)
      : data_(detail::first_element(container)), size_(static_cast<Index>(container.size())) {
    if constexpr (requires { container.innerStride(); }) {
      if (size_ > 1 && container.innerStride() != 1) {
        detail::throw_error(ErrorCode::invalid_argument,
                            "a vector view needs adjacent elements; copy the strided vector");
      }
    }
  }

  [[nodiscard]] T* data() const noexcept { return data_; }
  [[nodiscard]] Index size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] T* begin() const noexcept { return data_; }
  [[nodiscard]] T* end() const noexcept { return data_ + size_; }
  T& operator[](Index i) const noexcept { return data_[i]; }

  /// The `count` elements from position `first`.
  [[nodiscard]] BasicVectorView segment(Index first, Index count) const {
    detail::check_range("segment", first, count, size_);
    return {data_ + first, count};
  }

 private:
  T* data_ = nullptr;
  Index size_ = 0;
};

/// An owning vector, aligned for SIMD. As with std::vector, `Vector(3)` has three zeros and `Vector{3}` one three.
template <class T>
class BasicVector {
  static_assert(std::is_trivially_destructible_v<T>, "elements are never destroyed one by one");

 public:
  using value_type = T;

  BasicVector() = default;
  explicit BasicVector(Index size, T value = T{}) : BasicVector(uninitialized(size)) {
    std::fill_n(data(), size, value);
  }
  BasicVector(std::initializer_list<T> values)
      : BasicVector(BasicVectorView<const T>(values.begin(), static_cast<Index>(values.size()))) {}
  explicit BasicVector(BasicVectorView<const T> values) : BasicVector(uninitialized(values.size())) {
    std::copy_n(values.data(), size_, data());
  }

  BasicVector(const BasicVector& other) : BasicVector(other.view()) {}
  BasicVector(BasicVector&& other) noexcept : data_(std::move(other.data_)), size_(std::exchange(other.size_, 0)) {}
  BasicVector& operator=(BasicVector other) noexcept {
    data_.swap(other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~BasicVector() = default;

  /// For a vector that is about to be overwritten: saves a pass over the memory.
  [[nodiscard]] static BasicVector uninitialized(Index size) {
    BasicVector vector;
    vector.data_.reset(static_cast<T*>(detail::allocate(size, sizeof(T))));
    vector.size_ = size;
    return vector;
  }

  [[nodiscard]] T* data() noexcept { return data_.get(); }
  [[nodiscard]] const T* data() const noexcept { return data_.get(); }
  [[nodiscard]] Index size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] T* begin() noexcept { return data(); }
  [[nodiscard]] T* end() noexcept { return data() + size_; }
  [[nodiscard]] const T* begin() const noexcept { return data(); }
  [[nodiscard]] const T* end() const noexcept { return data() + size_; }
  T& operator[](Index i) noexcept { return data()[i]; }
  const T& operator[](Index i) const noexcept { return data()[i]; }

  [[nodiscard]] BasicVectorView<T> view() { return {data(), size_}; }
  [[nodiscard]] BasicVectorView<const T> view() const { return {data(), size_}; }
  [[nodiscard]] BasicVectorView<T> segment(Index first, Index count) { return view().segment(first, count); }
  [[nodiscard]] BasicVectorView<const T> segment(Index first, Index count) const {
    return view().segment(first, count);
  }

  friend bool operator==(const BasicVector& x, const BasicVector& y) {
    return std::equal(x.begin(), x.end(), y.begin(), y.end());
  }

 private:
  std::unique_ptr<T, detail::Deallocate> data_;
  Index size_ = 0;
};

using Vector = BasicVector<double>;
using VectorView = BasicVectorView<double>;
using ConstVectorView = BasicVectorView<const double>;
using IndexVector = BasicVector<Index>;
using ConstIndexView = BasicVectorView<const Index>;

/// Parameter types of the function templates of the dense module. They do not take part in deduction, so anything
/// that converts to a view is accepted: T is double unless it is named or follows from a scalar argument.
template <class T>
using VectorIn = std::type_identity_t<BasicVectorView<const T>>;
template <class T>
using VectorOut = std::type_identity_t<BasicVectorView<T>>;

}  // namespace orthant
