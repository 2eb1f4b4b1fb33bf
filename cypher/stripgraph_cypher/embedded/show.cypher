CALL <function>(<argument>) RETURN *
