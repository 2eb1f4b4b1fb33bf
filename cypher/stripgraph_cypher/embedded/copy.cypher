COPY <table>(<columns>) FROM $rows<ends>
