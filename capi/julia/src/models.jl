"A fitted model of any kind. A function that does not suit the kind throws."
struct Model
    handle::Handle
end

"`model, report = fit(kind, X, [y]; options...)`, for a kind such as `:lasso` or `:kmeans`. X has a row for each sample."
function fit(kind::Union{Symbol,AbstractString}, X::AbstractMatrix, y::AbstractVector = Float64[]; options...)
    place = Ref{Ptr{Cvoid}}(C_NULL)
    report = report_of(Raw.orthant_fit, String(kind), matrix_of(X), reals(y), length(y), options_of(options), place)
    return (model = Model(Handle(place[], Raw.orthant_model_destroy)), report = report)
end

apply(model::Model, X::AbstractMatrix) = report_of(Raw.orthant_predict, model.handle, matrix_of(X), C_NULL, 0)

"The values or classes of a regression or classifier, or the clusters of k-means."
function predict(model::Model, X::AbstractMatrix)
    found = apply(model, X)
    return hasproperty(found, :labels) ? found.labels : found.predictions
end

"Entries of a completion or recommender. A user or item of 0 is one that was never seen."
function predict(model::Model, users::AbstractVector{<:Integer}, items::AbstractVector{<:Integer})
    length(users) == length(items) || throw(DimensionMismatch("users and items differ in length"))
    return report_of(Raw.orthant_predict_entries, model.handle, integers(users), integers(items), length(users),
                     1).predictions
end

"Of a logistic model: a column for each class."
probabilities(model::Model, X::AbstractMatrix) = matrix_in(apply(model, X), "probabilities")

"The scores of samples in a PCA, NMF or robust PCA."
transform(model::Model, X::AbstractMatrix) = matrix_in(apply(model, X), "scores")

"`items, ratings = recommend(model, user, count)` gives the best that the user has not rated."
function recommend(model::Model, user::Integer, count::Integer)
    best = report_of(Raw.orthant_recommend, model.handle, user, count, 1)
    return (items = best.items, ratings = best.ratings)
end

"Each sample's cluster in a hierarchical model."
cut_tree(model::Model; options...) = report_of(Raw.orthant_cut_tree, model.handle, options_of(options)).labels

"Its members, such as `coefficients` and `intercepts`."
describe(model::Model) = report_of(Raw.orthant_model_describe, model.handle)

write_model(path::AbstractString, model::Model) = call(Raw.orthant_model_write, model.handle, String(path))
read_model(path::AbstractString) =
    Model(create(Raw.orthant_model_read, String(path); destroy = Raw.orthant_model_destroy))
